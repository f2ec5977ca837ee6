/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything that differs between the supported kernels. Stable kernels
 * backport features, so the top-level Kbuild finds each HAVE_* in the target's
 * headers instead of going by version number.
 */
#ifndef __LINUX_SPI_MEM_COMPAT_H
#define __LINUX_SPI_MEM_COMPAT_H

#include <linux/spi/spi-mem.h>

#ifdef HAVE_SPI_MEM_OP_MAX_FREQ

#define SPI_MEM_CAPS_PER_OP_FREQ	.per_op_freq = true,

static inline bool spi_mem_has_per_op_freq(struct spi_mem *mem)
{
	return spi_mem_controller_is_capable(mem->spi->controller, per_op_freq);
}

static inline u32 spi_mem_op_max_freq(const struct spi_mem_op *op)
{
	return op->max_freq;
}

static inline void spi_mem_op_set_max_freq(struct spi_mem_op *op, u32 hz)
{
	op->max_freq = hz;
}

#else

#define SPI_MEM_CAPS_PER_OP_FREQ

static inline bool spi_mem_has_per_op_freq(struct spi_mem *mem)
{
	return false;
}

static inline u32 spi_mem_op_max_freq(const struct spi_mem_op *op)
{
	return 0;
}

static inline void spi_mem_op_set_max_freq(struct spi_mem_op *op, u32 hz)
{
}

#endif /* HAVE_SPI_MEM_OP_MAX_FREQ */

#endif /* __LINUX_SPI_MEM_COMPAT_H */
