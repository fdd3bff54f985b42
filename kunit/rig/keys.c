// SPDX-License-Identifier: GPL-2.0-only
/* An input handler that records a panel's key events */
#include "rig.h"

static void rig_event(struct input_handle *handle, unsigned int type, unsigned int code, int value)
{
	struct rig *rig = container_of(handle, struct rig, handle);
	char event[16];

	if (type == EV_MSC)
		snprintf(event, sizeof(event), "@%d ", value);
	else if (type == EV_KEY)
		snprintf(event, sizeof(event), "%c%u ", "-+*"[value], code);
	else
		return;

	strlcat(rig->events, event, sizeof(rig->events));
	rig->presses += type == EV_KEY && value == 1;
	rig->event_at = vchip_clock();
}

static int rig_input_connect(struct input_handler *handler, struct input_dev *dev,
			     const struct input_device_id *id)
{
	struct rig *rig = container_of(handler, struct rig, handler);
	int ret;

	if (dev->dev.parent != rig->dev)
		return -ENODEV;

	rig->handle = (struct input_handle){ .dev = dev, .handler = handler, .name = "rig" };

	ret = input_register_handle(&rig->handle);
	rig->open = !ret && rig->opens_at_once && !input_open_device(&rig->handle);

	return ret;
}

static void rig_input_disconnect(struct input_handle *handle)
{
	rig_close(container_of(handle, struct rig, handle));
	input_unregister_handle(handle);
	handle->dev = NULL;
}

void rig_open(struct rig *rig)
{
	static const struct input_device_id any[] = {
		{ .flags = INPUT_DEVICE_ID_MATCH_EVBIT, .evbit = { BIT_MASK(EV_KEY) } },
		{ }
	};

	if (!rig->listening) {
		rig->handler = (struct input_handler){
			.name = "rig",
			.id_table = any,
			.event = rig_event,
			.connect = rig_input_connect,
			.disconnect = rig_input_disconnect,
		};
		KUNIT_ASSERT_EQ(rig->test, input_register_handler(&rig->handler), 0);
		rig->listening = true;
	}

	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, rig->handle.dev, "there is no input device");
	KUNIT_ASSERT_EQ(rig->test, input_open_device(&rig->handle), 0);
	rig->open = true;
}

void rig_close(struct rig *rig)
{
	if (rig->open)
		input_close_device(&rig->handle);
	rig->open = false;
}

/* Returns the name of the input device's file "inhibited". Call rig_open() first. */
const char *rig_inhibited_file(struct rig *rig)
{
	const size_t size = 48;
	char *file = kunit_kmalloc(rig->test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, file);
	snprintf(file, size, "input/%s/inhibited", dev_name(&rig->handle.dev->dev));

	return file;
}

void rig_keys_finish(struct rig *rig)
{
	if (rig->listening)
		input_unregister_handler(&rig->handler);
}

/* Returns a time that is long enough for the chip to scan a key and the driver to poll it. */
unsigned int rig_key_ms(struct rig *rig)
{
	return rig->chip->part.i2c ? 92 : 20;
}

/* Presses or releases the key between pins K@k and KS@ks, and waits for its event. */
void rig_key(struct rig *rig, unsigned int k, unsigned int ks, bool down)
{
	KUNIT_ASSERT_EQ(rig->test, vchip_press(rig->chip, k, ks, down), 0);
	rig_wait(rig_key_ms(rig));
}

/* Returns the input events since the last call, in the format of rig->events. */
const char *rig_events(struct rig *rig)
{
	strscpy(rig->text, rig->events);
	rig->events[0] = '\0';

	return strim(rig->text);
}
