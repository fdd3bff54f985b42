// SPDX-License-Identifier: GPL-2.0-only
/*
 * Models of the Raspberry Pis' SPI controllers, each with the quirks of its Linux driver.
 * They use two lines of the virtual GPIO controller: sck-gpios and mosi-gpios. MISO is
 * wired to DIO, and MOSI reaches DIO through a resistor, so a controller drives DIO high
 * only in 3-wire mode. The models keep exact time and add no delays of their own, so the
 * driver has to request every delay that a chip needs.
 */
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "vchip.h"

#ifndef SPI_CONTROLLER_GPIO_SS
#define SPI_CONTROLLER_GPIO_SS	SPI_MASTER_GPIO_SS
#endif

/* Time for register writes, between a change of the clock's idle level and the first bit */
#define VCHIP_SPI_CONFIGURE_NS	1000

struct vchip_spi_habits {
	u32 mode_bits;
	u32 clock_hz;
	u32 (*limit)(u32 divider);	/* fits an even clock divider into the register */
	bool idles_late;		/* sets the clock's idle level after chip select */
	bool needs_select;		/* the clock runs only while a chip is selected */
	bool resets;			/* resets after each message, leaving the clock low */
};

struct vchip_spi {
	const struct vchip_spi_habits *habits;
	struct vchip_board *board;
	u32 sck, dio;
	bool selected;
	bool receives;			/* the current message receives data */
};

static u32 vchip_bcm2835_limit(u32 divider)
{
	return min(divider, 65536U);
}

static u32 vchip_aux_limit(u32 divider)
{
	return min(divider, 8192U);
}

static u32 vchip_dw_limit(u32 divider)
{
	return divider % 65536;
}

/* SPI0 of the Pi 1 to 4 */
static const struct vchip_spi_habits vchip_bcm2835 = {
	SPI_CPOL | SPI_CPHA | SPI_3WIRE, 250000000, vchip_bcm2835_limit,
};

/* SPI1 and SPI2 of the Pi 1 to 4 */
static const struct vchip_spi_habits vchip_bcm2835aux = {
	SPI_CPOL, 250000000, vchip_aux_limit, .resets = true,
};

/* The Pi 5's DesignWare controller */
static const struct vchip_spi_habits vchip_dw = {
	SPI_CPOL | SPI_CPHA, 200000000, vchip_dw_limit, .idles_late = true, .needs_select = true,
};

static void vchip_spi_idle(struct vchip_spi *port, bool high)
{
	enum vchip_drive level = high ? VCHIP_HIGH : VCHIP_LOW;

	if (port->board->lines[port->sck] == level)
		return;

	scoped_guard(spinlock_irqsave, &port->board->lock)
		vchip_set_line(port->board, port->sck, level, vchip_clock());
	ndelay(VCHIP_SPI_CONFIGURE_NS);
}

static int vchip_spi_prepare(struct spi_controller *host, struct spi_message *message)
{
	struct vchip_spi *port = spi_controller_get_devdata(host);

	port->receives = list_last_entry(&message->transfers, struct spi_transfer,
					 transfer_list)->rx_buf;
	port->board->messages++;
	port->board->rx_messages += port->receives;
	if (!port->habits->idles_late)
		vchip_spi_idle(port, message->spi->mode & SPI_CPOL);

	return 0;
}

static int vchip_spi_unprepare(struct spi_controller *host, struct spi_message *message)
{
	struct vchip_spi *port = spi_controller_get_devdata(host);

	if (port->habits->resets)
		vchip_spi_idle(port, false);

	return 0;
}

static void vchip_spi_select(struct spi_device *spi, bool level)
{
	struct vchip_spi *port = spi_controller_get_devdata(spi->controller);

	port->selected = level == !!(spi->mode & SPI_CS_HIGH);
}

/* In SPI modes 0 and 3, data changes on the falling edge and is sampled on the rising edge. */
static bool vchip_spi_bit(struct vchip_spi *port, enum vchip_drive out, s64 at, s64 half)
{
	vchip_set_line(port->board, port->sck, VCHIP_LOW, at);
	vchip_set_line(port->board, port->dio, out, at);
	vchip_set_line(port->board, port->sck, VCHIP_HIGH, at + half);

	return vchip_get_line(port->board, port->dio, at + half) > 0;
}

/* Gives the chips all of a transfer's edges in advance. Returns the time of the last edge. */
static s64 vchip_spi_play(struct vchip_spi *port, u32 mode, struct spi_transfer *transfer)
{
	enum vchip_drive high = mode & SPI_3WIRE ? VCHIP_HIGH : VCHIP_RELEASED;
	u32 clock_hz = port->habits->clock_hz;
	u32 divider = port->habits->limit(2 * DIV_ROUND_UP(clock_hz / 2, transfer->speed_hz));
	s64 half = div_u64((u64)divider * NSEC_PER_SEC / 2, clock_hz), at;
	const u8 *tx = transfer->tx_buf;
	u8 *rx = transfer->rx_buf;
	unsigned int i;

	guard(spinlock_irqsave)(&port->board->lock);

	/* Read the clock under the lock: whoever had the lock may have advanced the chips. */
	at = vchip_clock();
	for (i = 0; i < 8 * transfer->len; i++, at += 2 * half) {
		u8 mask = 0x80 >> i % 8;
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
	int error;

	if (!(spi->mode & SPI_CPOL) != !(spi->mode & SPI_CPHA))
		return -EINVAL;

	if (port->habits->idles_late)
		vchip_spi_idle(port, spi->mode & SPI_CPOL);

	/* Report the transfer as in progress and never finish it, so the SPI core times out. */
	if (port->habits->needs_select && !port->selected)
		return 1;

	error = transfer->rx_buf ? port->board->rx_error :
		port->receives ? 0 : port->board->tx_error;
	if (port->receives || !error)
		vchip_wait_until(vchip_spi_play(port, spi->mode, transfer));
	if (!error)
		error = port->board->error;

	/*
	 * The SPI core skips the delay after a failed transfer. Wait here instead, so that
	 * STB does not rise too soon after the last clock edge.
	 */
	if (error)
		ndelay(VCHIP_SPI_CONFIGURE_NS);

	return error;
}

static int vchip_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *host;
	struct vchip_spi *port;

	host = devm_spi_alloc_host(dev, sizeof(*port));
	if (!host)
		return -ENOMEM;

	port = spi_controller_get_devdata(host);
	port->habits = device_get_match_data(dev);
	port->board = vchip_take_lines(dev, "sck", &port->sck, "mosi-gpios", &port->dio);
	if (IS_ERR(port->board))
		return PTR_ERR(port->board);

	/* After a reset each controller is in SPI mode 0, with its clock low. */
	vchip_spi_idle(port, false);

	device_set_node(&host->dev, dev_fwnode(dev));
	host->use_gpio_descriptors = true;
	host->flags = SPI_CONTROLLER_GPIO_SS;
	host->mode_bits = port->habits->mode_bits;
	host->prepare_message = vchip_spi_prepare;
	host->unprepare_message = vchip_spi_unprepare;
	host->set_cs = vchip_spi_select;
	host->transfer_one = vchip_spi_transfer;

	return devm_spi_register_controller(dev, host);
}

static const struct of_device_id vchip_spi_match[] = {
	{ .compatible = "vk16xx,spi-bcm2835", .data = &vchip_bcm2835 },
	{ .compatible = "vk16xx,spi-bcm2835aux", .data = &vchip_bcm2835aux },
	{ .compatible = "vk16xx,spi-dw", .data = &vchip_dw },
	{ }
};

struct platform_driver vchip_spi_driver = {
	.driver = {
		.name = "vchip-spi",
		.of_match_table = vchip_spi_match,
	},
	.probe = vchip_spi_probe,
};
