/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM spi_mram

#if !defined(SPI_MRAM_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SPI_MRAM_TRACE_H

#include <linux/tracepoint.h>

#include "core.h"

DECLARE_EVENT_CLASS(spi_mram_request,
		    TP_PROTO(const struct spi_mram *mram, u32 addr, u32 len, u32 done, int ret),
		    TP_ARGS(mram, addr, len, done, ret),
		    TP_STRUCT__entry(__array(char, device, 16)
				     __field(u32, addr)
				     __field(u32, len)
				     __field(u32, done)
				     __field(int, ret)),
		    TP_fast_assign(strscpy(__entry->device, dev_name(mram->dev), 16);
				   __entry->addr = addr;
				   __entry->len = len;
				   __entry->done = done;
				   __entry->ret = ret;),
		    TP_printk("%s addr=%#x len=%u done=%u ret=%d", __entry->device, __entry->addr,
			      __entry->len, __entry->done, __entry->ret));

DEFINE_EVENT(spi_mram_request, spi_mram_read,
	     TP_PROTO(const struct spi_mram *mram, u32 addr, u32 len, u32 done, int ret),
	     TP_ARGS(mram, addr, len, done, ret));

DEFINE_EVENT(spi_mram_request, spi_mram_write,
	     TP_PROTO(const struct spi_mram *mram, u32 addr, u32 len, u32 done, int ret),
	     TP_ARGS(mram, addr, len, done, ret));

DEFINE_EVENT(spi_mram_request, spi_mram_erase,
	     TP_PROTO(const struct spi_mram *mram, u32 addr, u32 len, u32 done, int ret),
	     TP_ARGS(mram, addr, len, done, ret));

TRACE_EVENT(spi_mram_mode,
	    TP_PROTO(const struct spi_mram *mram, int ret),
	    TP_ARGS(mram, ret),
	    TP_STRUCT__entry(__array(char, device, 16)
			     __array(char, read, SPI_MRAM_PROTO_NAME_LEN)
			     __array(char, write, SPI_MRAM_PROTO_NAME_LEN)
			     __field(u32, hz)
			     __field(int, ret)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(mram->dev), 16);
			   spi_mram_proto_name(mram->mode.read.proto, __entry->read);
			   spi_mram_proto_name(mram->mode.write.proto, __entry->write);
			   __entry->hz = mram->mode.hz;
			   __entry->ret = ret;),
	    TP_printk("%s read=%s write=%s hz=%u ret=%d", __entry->device, __entry->read,
		      __entry->write, __entry->hz, __entry->ret));

#endif /* SPI_MRAM_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
