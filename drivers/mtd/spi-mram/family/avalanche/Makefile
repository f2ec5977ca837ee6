# SPDX-License-Identifier: GPL-2.0

spi-mram-y += $(addprefix family/avalanche/,commands.o config.o family.o fields.o find.o)
spi-mram-y += $(addprefix family/avalanche/,identity.o marker.o mode.o otp.o protect.o)
spi-mram-y += $(addprefix family/avalanche/,registers.o settings.o store.o write.o)
