"""Print the frames of the paper's own family, one for each generator.

Run it as `python3 polar.py M > polar.jsonl`.
"""
import json
import sys
from math import gcd

m = int(sys.argv[1])
q = 2**m
MODULUS = {4: 0x11d, 5: 0x46f, 6: 0x10eb, 7: 0x40a9}[m]

# powers[i] is the i-th power of a primitive element of GF(q^2).
powers = [1]
for _ in range(q * q - 2):
    doubled = 2 * powers[-1]
    powers.append(doubled ^ MODULUS if doubled >= q * q else doubled)

# The coset k of U is powers[k::q - 1]. The base is 1 on the cosets of the
# powers 1 to q/2 - 1 of a generator, and U itself is free.
for d in range(1, q - 1):
    if gcd(d, q - 1) == 1:
        table = sum(1 << x for j in range(1, q // 2)
                    for x in powers[d * j % (q - 1)::q - 1])
        circle = {"points": powers[::q - 1], "flips": q // 2 + 1}
        print(json.dumps({"label": f"generator {d}",
                          "base": f"{table:0{q * q // 4}x}",
                          "groups": [circle]}))
