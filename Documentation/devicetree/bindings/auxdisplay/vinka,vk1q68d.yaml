# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/vinka,vk1q68d.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Vinka VK16xx LED display and key-scan controllers, and their relatives

maintainers:
  - The vk16xx project <vk16xx@example.org>

description: |
  These chips multiplex a matrix of LEDs between GRID and SEG pins, and most
  scan a matrix of keys too. They are wired to two or three GPIOs.

  Everything counts from 0: grid = GRIDn - 1, segment = SEGn - 1, key row =
  Kn - 1 and key column = KSn - 1. The one key input of a 1618 is row 0.

properties:
  compatible:
    description: A true clone should name the part that it copies as a fallback.
    oneOf:
      - enum:
          - titanmec,tm1628
          - titanmec,tm1637
          - titanmec,tm1638
          - vinka,vk1616
          - vinka,vk1618
          - vinka,vk1620
          - vinka,vk1624
          - vinka,vk1651
          - vinka,vk1q68d
      - minItems: 1
        items:
          - enum:
              - fdhisi,fd628
              - fed,fed1628
              - princeton,pt6964
              - titanmec,tm1668
              - vinka,vk1628
              - vinka,vk1628a
              - vinka,vk1668
              - vinka,vk1s68c
          - enum:
              - vinka,vk1q68d
              - titanmec,tm1628
      - minItems: 1
        items:
          - enum:
              - titanmec,tm1616
          - const: vinka,vk1616
      - minItems: 1
        items:
          - enum:
              - titanmec,tm1618
          - const: vinka,vk1618
      - minItems: 1
        items:
          - enum:
              - titanmec,tm1620
          - const: vinka,vk1620
      - minItems: 1
        items:
          - enum:
              - titanmec,tm1651
          - const: vinka,vk1651

  clk-gpios:
    maxItems: 1

  dio-gpios:
    description:
      It needs a pull-up on parts that have keys. On 2-wire parts it should be
      flagged as open-drain.
    maxItems: 1

  stb-gpios:
    description: The chip select of a 3-wire part, active low.
    maxItems: 1

  clock-frequency:
    description: An upper limit. The default is 500 kHz, or 100 kHz on 2-wire parts.
    minimum: 1000
    maximum: 1000000

  max-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 8
    default: 8

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: From 0, which is off, to max-brightness, which is the default.
    maximum: 8

  linux,keymap:
    description: Without it, the keys are not read.
    minItems: 1
    maxItems: 24

  poll-interval:
    minimum: 1
    maximum: 10000
    default: 8

  debounce-delay-ms:
    description: How long a change of a key must hold before it counts.
    maximum: 10000
    default: 0

  autorepeat: true

  digits:
    type: object
    additionalProperties: false

    properties:
      "#address-cells":
        const: 1

      "#size-cells":
        const: 0

    patternProperties:
      "^digit@[0-9a-f]$":
        type: object
        additionalProperties: false

        properties:
          reg:
            description: The position; 0 is leftmost, and there are no gaps.
            items:
              - items:
                  - maximum: 15

          segments:
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            description:
              The LEDs of segments a to g, or of a to f, g1, g2 and h to m. One
              more is the decimal point. All digits have 7, or all have 14.
            minItems: 7
            maxItems: 15
            items:
              items:
                - description: grid
                  maximum: 7
                - description: segment
                  maximum: 13
            not:
              minItems: 9
              maxItems: 13

          status: true

        required:
          - reg

        # A disabled digit may leave its segments to be filled in.
        anyOf:
          - required:
              - segments
          - required:
              - status

  leds:
    type: object
    additionalProperties: false

    properties:
      "#address-cells":
        const: 2

      "#size-cells":
        const: 0

    patternProperties:
      "^led@[0-7],[0-9a-d]$":
        type: object
        $ref: /schemas/leds/common.yaml#
        unevaluatedProperties: false

        properties:
          reg:
            items:
              - items:
                  - description: grid
                    maximum: 7
                  - description: segment
                    maximum: 13

          vinka,after-digit:
            $ref: /schemas/types.yaml#/definitions/uint32
            description:
              For an LED whose function is "colon", the position of the digit on
              its left. The default is the middle of the display.
            maximum: 15

        required:
          - reg

required:
  - compatible
  - clk-gpios
  - dio-gpios

allOf:
  - $ref: /schemas/input/input.yaml#
  - $ref: /schemas/input/matrix-keymap.yaml#

  # The 2-wire parts
  - if:
      properties:
        compatible:
          contains:
            pattern: "16(37|51)$"
    then:
      properties:
        stb-gpios: false
        clock-frequency:
          maximum: 250000
    else:
      required:
        - stb-gpios

  # The parts without keys
  - if:
      properties:
        compatible:
          contains:
            pattern: "16(16|20|24)$"
    then:
      properties:
        linux,keymap: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/input/input.h>

    led-panel {
        compatible = "fed,fed1628", "vinka,vk1q68d";
        clk-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
        dio-gpios = <&gpio 27 (GPIO_OPEN_DRAIN | GPIO_PULL_UP)>;
        stb-gpios = <&gpio 22 GPIO_ACTIVE_LOW>;
        linux,keymap = <MATRIX_KEY(0, 0, KEY_UP) MATRIX_KEY(1, 9, KEY_ENTER)>;

        digits {
            #address-cells = <1>;
            #size-cells = <0>;

            digit@0 {
                reg = <0>;
                segments = <0 0>, <0 1>, <0 2>, <0 3>, <0 4>, <0 5>, <0 6>, <0 7>;
            };

            digit@1 {
                reg = <1>;
                segments = <1 0>, <1 1>, <1 2>, <1 3>, <1 4>, <1 5>, <1 6>;
            };
        };

        leds {
            #address-cells = <2>;
            #size-cells = <0>;

            led@4,0 {
                reg = <4 0>;
                function = "colon";
                vinka,after-digit = <0>;
            };
        };
    };
