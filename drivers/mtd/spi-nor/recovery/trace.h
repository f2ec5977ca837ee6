/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM spi_nor

#if !defined(SPI_NOR_RECOVERY_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SPI_NOR_RECOVERY_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>
#include <trace/events/mtd-request.h>

DEFINE_MTD_REQUEST_EVENT(spi_nor_read);
DEFINE_MTD_REQUEST_EVENT(spi_nor_write);
DEFINE_MTD_REQUEST_EVENT(spi_nor_erase);

#endif /* SPI_NOR_RECOVERY_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH recovery
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
