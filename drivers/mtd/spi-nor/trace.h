/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM spi_nor

#if !defined(__LINUX_MTD_SPI_NOR_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define __LINUX_MTD_SPI_NOR_TRACE_H

#include <linux/mtd/spi-nor.h>
#include <linux/tracepoint.h>
#include <trace/events/mtd-request.h>

DEFINE_MTD_REQUEST_EVENT(spi_nor_read);
DEFINE_MTD_REQUEST_EVENT(spi_nor_write);
DEFINE_MTD_REQUEST_EVENT(spi_nor_erase);

TRACE_EVENT(spi_nor_mode,
	    TP_PROTO(const struct spi_nor *nor, int ret),
	    TP_ARGS(nor, ret),
	    TP_STRUCT__entry(__array(char, device, 16)
			     __field(u8, read)
			     __field(u8, write)
			     __field(u32, hz)
			     __field(int, ret)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(nor->dev), 16);
			   __entry->read = nor->read_opcode;
			   __entry->write = nor->program_opcode;
			   __entry->hz = nor->spimem->spi->max_speed_hz;
			   __entry->ret = ret;),
	    TP_printk("%s read=%02x write=%02x hz=%u ret=%d", __entry->device, __entry->read,
		      __entry->write, __entry->hz, __entry->ret));

#endif /* __LINUX_MTD_SPI_NOR_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
