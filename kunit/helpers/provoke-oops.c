// SPDX-License-Identifier: GPL-2.0
/* Gives an oops log something to store: reading provoke-oops in debugfs kills the reader. */

#include <linux/debugfs.h>
#include <linux/module.h>

static int provoke_oops(struct inode *inode, struct file *file)
{
	/* An address that is not canonical */
	return READ_ONCE(*(int *)inode->i_private);
}

static const struct file_operations provoke_fops = { .open = provoke_oops };

static int __init provoke_init(void)
{
	debugfs_create_file("provoke-oops", 0400, NULL, LIST_POISON1, &provoke_fops);

	return 0;
}
module_init(provoke_init);

MODULE_DESCRIPTION("Causes an oops in the test VM");
MODULE_LICENSE("GPL");
