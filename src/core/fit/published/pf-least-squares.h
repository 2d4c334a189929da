/* Linear least squares in a few unknowns: the rigid motions, or the constant strains. */
#pragma once

/* Finds the n <= 6 @amounts of the @vectors (n x length) whose sum is closest to @wanted, at a cost
 * of @ridge > 0 times their squares, and takes that sum out of @wanted. */
void pf_least_squares_fit (const double *vectors, int n, int length, double ridge, double *wanted,
                           double *amounts);
