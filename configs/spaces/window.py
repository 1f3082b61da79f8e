"""Print the frames of f(x, y) = g(x * y^u), with the line x = 0 left free.

g is 1 on a window of q/2 powers of a primitive element of GF(q), q = 2^m.
Run it as `python3 window.py M > window.jsonl`.
"""
import json
import sys
from math import gcd

m = int(sys.argv[1])
q = 2**m
MODULUS = {3: 0b1011, 4: 0b10011, 5: 0b100101, 6: 0b1011011, 7: 0b10000011}[m]

# powers[i] is the i-th power of a root of the modulus.
powers = [1]
for _ in range(q - 2):
    doubled = 2 * powers[-1]
    powers.append(doubled ^ MODULUS if doubled >= q else doubled)

units = [k for k in range(1, q - 1) if gcd(k, q - 1) == 1]
for u in range(1, q - 1):
    for d in units:
        # An input has x on its low m bits, and y above them.
        window = {d * k % (q - 1) for k in range(q // 2)}
        table = sum(1 << (x + q * y)
                    for i, x in enumerate(powers) for j, y in enumerate(powers)
                    if (i + u * j) % (q - 1) in window)
        line = {"points": [q * y for y in range(q)], "flips": q // 2}
        print(json.dumps({"label": f"u = {u}, element {d}",
                          "base": f"{table:0{q * q // 4}x}",
                          "groups": [line]}))
