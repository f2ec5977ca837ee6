# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/spi-mem-abilities.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: What a serial memory's controller can be trusted with

maintainers:
  - Spimram maintainers <maintainers@users.noreply.spimram.example>

description:
  Many controllers accept operations that they do not put on the wire as given.
  With these properties in a memory's node, a board states that its controller
  does. A false statement can corrupt the memory's contents.

properties:
  controller-sends-all-lanes:
    type: boolean
    description: Writes go out on as many lanes as they ask for, in each phase.

  controller-sends-long-writes:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 256
    description:
      A write of up to this many bytes goes out as one transaction, also across
      a page boundary, and with no command added.

  controller-sends-mode-byte:
    type: boolean
    description:
      A four-byte address of any value goes out once and unchanged, so its last
      byte can be a mode byte.

  controller-sends-long-dummy:
    type: boolean
    description: 16 or more dummy cycles go out in full.

  controller-sends-wide-opcodes:
    type: boolean
    description:
      Opcodes go out on two, four or eight lanes at single rate, also those that
      have no data.

  controller-sends-mixed-rates:
    type: boolean
    description: An opcode at single rate can be followed by double rate.

  controller-sends-opcode-zero:
    type: boolean
    description: Opcode 00h goes out like any other.

  controller-follows-clock:
    type: boolean
    description: Each operation runs no faster than was last asked for.

  controller-spare-chip-select:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description:
      A chip select of the same controller that leads to no device, and has no
      node, not even a disabled one. A controller that takes a new clock only
      when the chip select changes can be made to, by a command on this one.
      Several memories may name the same. Other controllers ignore it.

  controller-sends-octal-dtr:
    type: boolean
    description:
      8D-8D-8D goes out at double rate. On a controller that waits for the
      memory's data strobe in such a read, this also states that the memory is
      never reset while the processor runs.

  controller-repeats-opcode:
    type: boolean
    description:
      In 8D-8D-8D, any command that the controller adds has its opcode twice.

additionalProperties: true
