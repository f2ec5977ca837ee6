// SPDX-License-Identifier: GPL-2.0
/*
 * Keep the VM's virtio devices out of system suspend. Its root is on 9p, which
 * would not survive their reset.
 */

#include <linux/module.h>
#include <linux/pci.h>

static int __init keep_root_init(void)
{
	struct pci_dev *pdev = NULL;

	while ((pdev = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, PCI_ANY_ID, pdev)))
		dev_pm_syscore_device(&pdev->dev, true);

	return 0;
}
module_init(keep_root_init);

MODULE_DESCRIPTION("Lets the test VM go through system suspend");
MODULE_LICENSE("GPL");
