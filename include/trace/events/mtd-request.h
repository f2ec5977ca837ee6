/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The form of the event at the end of an MTD read, write or erase. A driver includes this
 * within its own trace header, which is read several times, so it has no include guard.
 */

DECLARE_EVENT_CLASS(mtd_request,
		    TP_PROTO(const struct device *dev, u32 addr, u32 len, u32 done, int ret),
		    TP_ARGS(dev, addr, len, done, ret),
		    TP_STRUCT__entry(__array(char, device, 16)
				     __field(u32, addr)
				     __field(u32, len)
				     __field(u32, done)
				     __field(int, ret)),
		    TP_fast_assign(strscpy(__entry->device, dev_name(dev), 16);
				   __entry->addr = addr;
				   __entry->len = len;
				   __entry->done = done;
				   __entry->ret = ret;),
		    TP_printk("%s addr=%#x len=%u done=%u ret=%d", __entry->device, __entry->addr,
			      __entry->len, __entry->done, __entry->ret));

#undef DEFINE_MTD_REQUEST_EVENT
#define DEFINE_MTD_REQUEST_EVENT(name)							\
	DEFINE_EVENT(mtd_request, name,							\
		     TP_PROTO(const struct device *dev, u32 addr, u32 len, u32 done, int ret), \
		     TP_ARGS(dev, addr, len, done, ret))
