# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/everspin,emxxlx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Everspin EMxxLX serial MRAM

maintainers:
  - Spimram maintainers <maintainers@users.noreply.spimram.example>

select:
  properties:
    compatible:
      contains:
        const: everspin,emxxlx
  required:
    - compatible

allOf:
  - $ref: mtd.yaml#
  - $ref: spi-mem-abilities.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    description:
      Some controllers look for the fallback before they accept a child.
    minItems: 1
    items:
      - const: everspin,emxxlx
      - const: jedec,spi-nor

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      The chip's ID does not give its speed grade, so this must not exceed it.

  spi-cpol: true
  spi-cpha: true

  erase-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 256
    description:
      The erase block size that the contents were made for, if not the part's
      default. A power of two.

  broken-flash-reset:
    type: boolean
    description:
      The board can reset without resetting the chip, which therefore has to
      keep its power-on protocol.

  volatile-locks:
    type: boolean
    description:
      Locks that software takes are not stored in the chip's block protection,
      since the boot loader has to find those ranges writable.

  nvmem-layout:
    $ref: /schemas/nvmem/layouts/nvmem-layout.yaml#
    description: Cells anywhere in the array.

  read-only:
    type: boolean
    description: No nvmem cell of the chip is to be written.

  vcc-supply: true

  interrupts:
    maxItems: 1
    description: The INT# pin.

  reset-gpios:
    maxItems: 1

  wp-gpios:
    maxItems: 1
    description: The WP# pin, which then cannot serve as IO2.

  jedec-reset-gpios:
    description: For the JESD252 reset, which has no clock.
    items:
      - description: CS#, active low
      - description: IO0

# SPI mode 0 or 3
dependencies:
  spi-cpol: [ spi-cpha ]
  spi-cpha: [ spi-cpol ]

required:
  - compatible
  - reg
  - spi-max-frequency

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        flash@0 {
            compatible = "everspin,emxxlx";
            reg = <0>;
            spi-max-frequency = <200000000>;
            spi-tx-bus-width = <8>;
            spi-rx-bus-width = <8>;
        };
    };
