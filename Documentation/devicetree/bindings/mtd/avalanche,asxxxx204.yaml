# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/avalanche,asxxxx204.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Avalanche ASxxxx204 serial MRAM

maintainers:
  - Spimram maintainers <maintainers@users.noreply.spimram.example>

select:
  properties:
    compatible:
      contains:
        pattern: "^(avalanche,as(xxxx|[13]0(01|04|08|16))|renesas,m[13]0(04|08|16))204$"
  required:
    - compatible

allOf:
  - $ref: mtd.yaml#
  - $ref: spi-mem-abilities.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    description:
      The part number, the family, or both. The chip's ID gives its density.
      Some controllers look for the fallback before they accept a child.
      The Renesas parts are said to be the same chips, which is unconfirmed.
    oneOf:
      - minItems: 1
        items:
          - const: avalanche,asxxxx204
          - const: jedec,spi-nor
      - minItems: 1
        items:
          - enum:
              - avalanche,as1001204
              - avalanche,as1004204
              - avalanche,as1008204
              - avalanche,as1016204
              - avalanche,as3001204
              - avalanche,as3004204
              - avalanche,as3008204
              - avalanche,as3016204
              - renesas,m1004204
              - renesas,m1008204
              - renesas,m1016204
              - renesas,m3004204
              - renesas,m3008204
              - renesas,m3016204
          - enum:
              - avalanche,asxxxx204
              - jedec,spi-nor
          - const: jedec,spi-nor

  reg:
    maxItems: 1

  avalanche,read-latency-cycles:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 8, 9, 10, 11, 12, 13, 14, 15]
    description:
      The read latency to store in the chip. It is non-volatile, and any but 0
      makes the plain 03h read, which boot ROMs use, return wrong data. On a
      controller that cannot change its clock, 8 or more allows 36 MHz, not 25.

  avalanche,dpi:
    type: boolean
    description: The board can tolerate the chip being left in 2-2-2 mode.

  avalanche,qpi:
    type: boolean
    description: The board can tolerate the chip being left in 4-4-4 mode.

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
    description:
      The array is not to be written or erased, whether as a whole, through a
      partition or through an nvmem cell.

  nor-personality:
    type: boolean
    description:
      The contents were laid out for a NOR flash, so software has to be told
      that the chip needs an erase before a write.

  no-wp:
    type: boolean
    description:
      The WP# pin is not connected, or is tied low. The status register bit
      that lets WP# freeze the block protection is then not to be set, since
      it could never be cleared again.

  vcc-supply: true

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
            compatible = "avalanche,asxxxx204";
            reg = <0>;
            spi-max-frequency = <108000000>;
            spi-tx-bus-width = <4>;
            spi-rx-bus-width = <4>;
        };
    };
