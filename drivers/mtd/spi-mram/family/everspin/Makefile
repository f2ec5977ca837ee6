# SPDX-License-Identifier: GPL-2.0

spi-mram-y += $(addprefix family/everspin/,commands.o config.o crc.o factory.o family.o fields.o)
spi-mram-y += $(addprefix family/everspin/,find.o marker.o mode.o otp.o protect.o registers.o)
spi-mram-y += $(addprefix family/everspin/,settings.o store.o tune.o write.o)
