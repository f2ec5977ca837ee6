/* SPDX-License-Identifier: GPL-2.0 */
/* All that the rest of the driver knows of this family */

extern const struct spi_mram_family spi_mram_everspin;
