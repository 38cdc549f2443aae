# Needs: apt-get install gcc-avr avr-libc arduino-core-avr arduino-builder
FIRMWARE_BUILD ?= build/firmware
ARDUINO_SHARE ?= /usr/share

.PHONY: firmware
firmware: $(FIRMWARE_BUILD)/magpen_stage.ino.hex

# Debian's Arduino core does not compile unless DECIMAL_DIG is defined.
$(FIRMWARE_BUILD)/magpen_stage.ino.hex: $(wildcard firmware/magpen_stage/*)
	@command -v arduino-builder >/dev/null && command -v avr-gcc >/dev/null || \
		{ echo "The AVR tools are missing: apt-get install gcc-avr avr-libc arduino-core-avr arduino-builder"; exit 2; }
	mkdir -p "$(FIRMWARE_BUILD)"
	arduino-builder -compile -fqbn arduino:avr:uno -build-path "$$(cd "$(FIRMWARE_BUILD)" && pwd)" \
		-hardware "$(ARDUINO_SHARE)/arduino/hardware" -hardware "$(ARDUINO_SHARE)/arduino-builder" \
		-tools "$$(dirname "$$(command -v avr-gcc)")" \
		-prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ firmware/magpen_stage/magpen_stage.ino
