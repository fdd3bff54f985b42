// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller that keeps time, on two lines of the virtual GPIO controller:
 * sck-gpios and mosi-gpios. vk16xx,mode-bits says what it can do. MISO is on DIO,
 * and MOSI reaches it through a resistor; only in 3-wire mode does it drive DIO
 * high. It adds no pause of its own, so any that a chip needs must be asked for.
 */
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "vchip.h"

/* A sleep ends less exactly than this. */
#define VCHIP_SPI_WAKE_NS	2000

struct vchip_spi {
	struct vchip_board *board;
	u32 sck, dio;
};

static enum vchip_drive vchip_spi_level(bool high)
{
	return high ? VCHIP_HIGH : VCHIP_LOW;
}

static int vchip_spi_prepare(struct spi_controller *host, struct spi_message *message)
{
	struct vchip_spi *port = spi_controller_get_devdata(host);

	guard(spinlock_irqsave)(&port->board->lock);
	port->board->spi_messages++;
	vchip_set_line(port->board, port->sck, vchip_spi_level(message->spi->mode & SPI_CPOL),
		       vchip_clock());

	return 0;
}

/* Modes 0 and 3 alike: data change as the clock falls, and count as it rises. */
static bool vchip_spi_bit(struct vchip_spi *port, enum vchip_drive out, s64 at, s64 half)
{
	vchip_set_line(port->board, port->sck, VCHIP_LOW, at);
	vchip_set_line(port->board, port->dio, out, at);
	vchip_set_line(port->board, port->sck, VCHIP_HIGH, at + half);

	return vchip_get_line(port->board, port->dio, at + half) > 0;
}

/* Plays a transfer to the chips ahead of time, and returns when its last edge is. */
static s64 vchip_spi_play(struct vchip_spi *port, u32 mode, struct spi_transfer *transfer)
{
	enum vchip_drive high = mode & SPI_3WIRE ? VCHIP_HIGH : VCHIP_RELEASED;
	s64 half = DIV_ROUND_UP(NSEC_PER_SEC / 2, transfer->speed_hz), at = vchip_clock();
	const u8 *tx = transfer->tx_buf;
	u8 *rx = transfer->rx_buf;
	unsigned int i;

	guard(spinlock_irqsave)(&port->board->lock);

	for (i = 0; i < 8 * transfer->len; i++, at += 2 * half) {
		u8 mask = mode & SPI_LSB_FIRST ? BIT(i % 8) : 0x80 >> i % 8;
		enum vchip_drive out = tx && tx[i / 8] & mask ? high : VCHIP_LOW;
		bool in = vchip_spi_bit(port, !tx && mode & SPI_3WIRE ? VCHIP_RELEASED : out, at,
					half);

		if (rx)
			rx[i / 8] = in ? rx[i / 8] | mask : rx[i / 8] & ~mask;
	}

	if (mode & SPI_CPOL)
		return at - half;

	vchip_set_line(port->board, port->sck, VCHIP_LOW, at);

	return at;
}

static int vchip_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			      struct spi_transfer *transfer)
{
	struct vchip_spi *port = spi_controller_get_devdata(host);
	s64 end, left;

	if (!(spi->mode & SPI_CPOL) != !(spi->mode & SPI_CPHA))
		return -EINVAL;

	end = vchip_spi_play(port, spi->mode, transfer);
	left = div_s64(end - vchip_clock() - VCHIP_SPI_WAKE_NS, NSEC_PER_USEC);
	if (left > 0)
		usleep_range(left, left);
	left = end - vchip_clock();
	if (left > 0)
		ndelay(left);

	return port->board->error;
}

static int vchip_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct gpio_desc *sck = devm_gpiod_get(dev, "sck", GPIOD_ASIS);
	struct spi_controller *host;
	struct vchip_spi *port;

	if (IS_ERR(sck))
		return PTR_ERR(sck);

	host = devm_spi_alloc_host(dev, sizeof(*port));
	if (!host)
		return -ENOMEM;

	port = spi_controller_get_devdata(host);
	port->board = gpiochip_get_data(gpiod_to_chip(sck));
	device_set_node(&host->dev, dev_fwnode(dev));
	host->use_gpio_descriptors = true;
	host->prepare_message = vchip_spi_prepare;
	host->transfer_one = vchip_spi_transfer;

	return of_property_read_u32_index(dev->of_node, "sck-gpios", 1, &port->sck) ?:
	       of_property_read_u32_index(dev->of_node, "mosi-gpios", 1, &port->dio) ?:
	       of_property_read_u32(dev->of_node, "vk16xx,mode-bits", &host->mode_bits) ?:
	       devm_spi_register_controller(dev, host);
}

static const struct of_device_id vchip_spi_match[] = {
	{ .compatible = "vk16xx,virtual-spi" },
	{ }
};

struct platform_driver vchip_spi_driver = {
	.driver = {
		.name = "vchip-spi",
		.of_match_table = vchip_spi_match,
	},
	.probe = vchip_spi_probe,
};
