/* Times M4RI's rank routines on the two evaluation matrices of a function.
 *
 * Usage: rank N < table, where the table is 2^N characters 0 and 1.
 * Prints a line for each routine: its name, and its CPU seconds on both matrices.
 * Building the matrices is not timed.
 */
#include <m4ri/m4ri.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Rows are the monomials of degree below n/2, and columns the points with the given value. */
static mzd_t *evaluation(const char *table, int n, char value) {
  int rows = 0, columns = 0;
  for (int x = 0; x < 1 << n; x++) {
    rows += 2 * __builtin_popcount(x) < n;
    columns += table[x] == value;
  }
  mzd_t *a = mzd_init(rows, columns);
  for (int u = 0, row = 0; u < 1 << n; u++) {
    if (2 * __builtin_popcount(u) >= n) continue;
    for (int x = 0, column = 0; x < 1 << n; x++) {
      if (table[x] != value) continue;
      if ((x & u) == u) mzd_write_bit(a, row, column, 1);
      column++;
    }
    row++;
  }
  return a;
}

static rci_t by_m4ri(mzd_t *a) { return mzd_echelonize_m4ri(a, 0, 0); }
static rci_t by_pluq(mzd_t *a) { return mzd_echelonize_pluq(a, 0); }
static rci_t by_choice(mzd_t *a) { return mzd_echelonize(a, 0); }

static rci_t by_ple(mzd_t *a) {
  mzp_t *p = mzp_init(a->nrows), *q = mzp_init(a->ncols);
  rci_t rank = mzd_ple(a, p, q, 0);
  mzp_free(p);
  mzp_free(q);
  return rank;
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    rci_t (*rank)(mzd_t *);
  } routines[] = {
      {"mzd_echelonize_m4ri", by_m4ri}, {"mzd_echelonize_pluq", by_pluq}, {"mzd_echelonize", by_choice}, {"mzd_ple", by_ple}};
  static char table[1 << 16];
  int n = argc == 2 ? atoi(argv[1]) : 0;
  if (n < 2 || n > 16 || fread(table, 1, 1 << n, stdin) != 1u << n) {
    fputs("usage: rank N < table, for N up to 16\n", stderr);
    return 2;
  }
  mzd_t *sides[] = {evaluation(table, n, '0'), evaluation(table, n, '1')};
  for (size_t i = 0; i < sizeof routines / sizeof *routines; i++) {
    double seconds = 0;
    for (int side = 0; side < 2; side++) {
      mzd_t *a = mzd_copy(NULL, sides[side]);
      clock_t began = clock();
      rci_t rank = routines[i].rank(a);
      seconds += (double)(clock() - began) / CLOCKS_PER_SEC;
      if (rank != a->nrows) {
        fputs("the function is not of optimal immunity\n", stderr);
        return 1;
      }
      mzd_free(a);
    }
    printf("%s %f\n", routines[i].name, seconds);
  }
  return 0;
}
