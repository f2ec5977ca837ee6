// SPDX-License-Identifier: GPL-2.0
/* Under its own name, this module would turn on the selftests' suspends on the stock kernels. */

#include "../../kunit/helpers/keep-root.c"
