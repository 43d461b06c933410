/* eigball: proved Hermitian eigenproblems at any precision. Includes the whole public API. */
#ifndef EIGBALL_H
#define EIGBALL_H

#include <eigball/arrowhead.h>
#include <eigball/band.h>
#include <eigball/certify.h>
#include <eigball/computed.h>
#include <eigball/core.h>
#include <eigball/distributed/share.h>
#include <eigball/eig.h>
#include <eigball/exact.h>
#include <eigball/factor.h>
#include <eigball/fmm.h>
#include <eigball/function.h>
#include <eigball/gallery.h>
#include <eigball/gap.h>
#include <eigball/io.h>
#include <eigball/linear.h>
#include <eigball/matrix.h>
#include <eigball/multiply.h>
#include <eigball/reduce.h>
#include <eigball/request.h>
#include <eigball/svd.h>
#include <eigball/tridiagonal.h>
#include <eigball/version.h>

#endif
