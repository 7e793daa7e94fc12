#!/usr/bin/env python3
"""Writes a message in ROS's wire format and reads it back."""
import io

from messages.msg import Battery, Cell

sent = Battery(state=Battery.CHARGING, cells=[Cell(voltage=3.5), Cell(voltage=3.75)])
wire = io.BytesIO()
sent.serialize(wire)
received = Battery().deserialize(wire.getvalue())
print("%d bytes, %.2f V" % (len(wire.getvalue()), sum(cell.voltage for cell in received.cells)))
