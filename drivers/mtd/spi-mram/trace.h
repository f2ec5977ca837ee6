/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM spi_mram

#if !defined(SPI_MRAM_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SPI_MRAM_TRACE_H

#include <linux/tracepoint.h>

#include "chip.h"

#include <trace/events/mtd-request.h>

DEFINE_MTD_REQUEST_EVENT(spi_mram_read);
DEFINE_MTD_REQUEST_EVENT(spi_mram_write);
DEFINE_MTD_REQUEST_EVENT(spi_mram_erase);

TRACE_EVENT(spi_mram_mode,
	    TP_PROTO(const struct device *dev, const struct spi_mram_mode *mode, int ret),
	    TP_ARGS(dev, mode, ret),
	    TP_STRUCT__entry(__array(char, device, 16)
			     __array(char, read, SPI_MRAM_PROTO_NAME_LEN)
			     __array(char, write, SPI_MRAM_PROTO_NAME_LEN)
			     __field(u32, hz)
			     __field(int, ret)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), 16);
			   spi_mram_proto_name(mode->read.proto, __entry->read);
			   spi_mram_proto_name(mode->write.proto, __entry->write);
			   __entry->hz = mode->hz;
			   __entry->ret = ret;),
	    TP_printk("%s read=%s write=%s hz=%u ret=%d", __entry->device, __entry->read,
		      __entry->write, __entry->hz, __entry->ret));

#endif /* SPI_MRAM_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
