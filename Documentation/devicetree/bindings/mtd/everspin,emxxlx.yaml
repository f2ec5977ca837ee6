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
        pattern: "^everspin,em(xx|[0-9]{3})lx[oq]?$"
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
      A part number with only the fallback behind it implies nor-personality.
    oneOf:
      - minItems: 1
        items:
          - const: everspin,emxxlx
          - const: jedec,spi-nor
      - minItems: 1
        items:
          - enum:
              - everspin,em004lx
              - everspin,em004lxo
              - everspin,em004lxq
              - everspin,em008lx
              - everspin,em008lxo
              - everspin,em008lxq
              - everspin,em016lx
              - everspin,em016lxo
              - everspin,em016lxq
              - everspin,em032lx
              - everspin,em032lxo
              - everspin,em032lxq
              - everspin,em064lx
              - everspin,em064lxo
              - everspin,em064lxq
              - everspin,em128lx
              - everspin,em128lxo
              - everspin,em128lxq
              - everspin,em256lx
              - everspin,em256lxo
              - everspin,em256lxq
          - enum:
              - everspin,emxxlx
              - jedec,spi-nor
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

  interrupts:
    maxItems: 1
    description: The INT# pin.

  reset-gpios:
    maxItems: 1
    description:
      The RESET# pin, on a package where it is not also IO3. The chip's reset
      function then stays on while data goes on four lanes.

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
