"""Reads and writes the ROS 1 wire format for the message classes beside this file.

A class is described by its __slots__ and _slot_types alone, so the messages that it embeds may come from genpy.
"""
import importlib
import itertools
import operator
import struct

try:
    import genpy
except ImportError:
    from . import _tsbuild_genpy as genpy

# `from ._tsbuild_wire import *`, which ROS's own generator would add to __init__.py, brings in nothing.
__all__ = []

_COUNT = struct.Struct("<I")
_CODES = {
    "bool": "B", "byte": "b", "char": "B", "float32": "f", "float64": "d",
    "int8": "b", "int16": "h", "int32": "i", "int64": "q",
    "uint8": "B", "uint16": "H", "uint32": "I", "uint64": "Q",
}

# Each codec below has default(), write(value, out, numpy), and read(data, offset, numpy), which returns the value
# and the next offset. `numpy` is that module when arrays of numbers are to be its arrays, and otherwise None.


def _read_length(fixed, data, offset):
    return (fixed, offset) if fixed is not None else (_COUNT.unpack_from(data, offset)[0], offset + 4)


def _write_length(fixed, items, out):
    if fixed is None:
        out(_COUNT.pack(len(items)))
    elif len(items) != fixed:
        raise ValueError("an array of %d items was given %d" % (fixed, len(items)))


def _end_of(size, data, offset):
    if offset + size > len(data):
        raise struct.error("%d bytes are needed and %d are left" % (size, len(data) - offset))
    return offset + size


def _read_code(kind):
    return "?" if kind == "bool" else _CODES[kind]


def _zero(kind):
    return {"bool": False, "float32": 0.0, "float64": 0.0}.get(kind, 0)


class _Bytes(object):
    """uint8[] and char[]."""

    def __init__(self, length=None):
        self.length = length

    def default(self):
        return b"\0" * (self.length or 0)

    def write(self, value, out, numpy):
        if not isinstance(value, (bytes, bytearray)):
            value = struct.pack("%dB" % len(value), *value)
        elif self.length is not None:
            value = struct.pack("%ds" % self.length, value)
        _write_length(self.length, value, out)
        out(value)

    def read(self, data, offset, numpy):
        size, offset = _read_length(self.length, data, offset)
        end = _end_of(size, data, offset)
        return bytes(data[offset:end]), end


class _Text(_Bytes):
    def default(self):
        return ""

    def write(self, value, out, numpy):
        encoded = value if isinstance(value, bytes) else value.encode("utf-8")
        out(_COUNT.pack(len(encoded)) + encoded)

    def read(self, data, offset, numpy):
        encoded, end = _Bytes.read(self, data, offset, numpy)
        # Under Python 2, a str is bytes already.
        return (encoded if str is bytes else encoded.decode("utf-8", "replace")), end


class _Moment(object):
    """time and duration."""

    def __init__(self, make, layout):
        self.default = make
        self.layout = struct.Struct(layout)

    def write(self, value, out, numpy):
        out(self.layout.pack(value.secs, value.nsecs))

    def read(self, data, offset, numpy):
        return self.default(*self.layout.unpack_from(data, offset)), offset + 8


class _Numbers(object):
    """An array of numbers or bools."""

    def __init__(self, kind, length):
        self.kind = kind
        self.length = length

    def default(self):
        return [_zero(self.kind)] * (self.length or 0)

    def write(self, value, out, numpy):
        _write_length(self.length, value, out)
        if numpy:
            out(numpy.asarray(value, "<" + _read_code(self.kind)).tobytes())
        else:
            out(struct.pack("<%d%s" % (len(value), _CODES[self.kind]), *value))

    def read(self, data, offset, numpy):
        code = _read_code(self.kind)
        count, offset = _read_length(self.length, data, offset)
        end = _end_of(count * struct.calcsize("<" + code), data, offset)
        if numpy and self.kind != "bool":
            return numpy.frombuffer(data[offset:end], "<" + code), end
        values = struct.unpack_from("<%d%s" % (count, code), data, offset)
        return (list(values) if self.kind == "bool" else values), end


class _List(object):
    """An array of strings, times or messages."""

    def __init__(self, item, length):
        self.item = item
        self.length = length

    def default(self):
        return [self.item.default() for _ in range(self.length or 0)]

    def write(self, value, out, numpy):
        _write_length(self.length, value, out)
        for each in value:
            self.item.write(each, out, numpy)

    def read(self, data, offset, numpy):
        count, offset = _read_length(self.length, data, offset)
        items = []
        for _ in range(count):
            item, offset = self.item.read(data, offset, numpy)
            items.append(item)
        return items, offset


class _Run(object):
    """Neighbouring fields that are single numbers, which one call packs or unpacks."""

    def __init__(self, fields):
        self.names = [name for name, _ in fields]
        self.packer = struct.Struct("<" + "".join(_CODES[kind] for _, kind in fields))
        self.unpacker = struct.Struct("<" + "".join(_read_code(kind) for _, kind in fields))
        get = operator.attrgetter(*self.names)
        self.values = get if len(fields) > 1 else lambda message: (get(message),)
        self.defaults = [(name, type(_zero(kind))) for name, kind in fields]

    def save(self, message, out, numpy):
        out(self.packer.pack(*self.values(message)))

    def load(self, message, data, offset, numpy):
        for name, value in zip(self.names, self.unpacker.unpack_from(data, offset)):
            setattr(message, name, value)
        return offset + self.unpacker.size


class _Field(object):
    """Any other field."""

    def __init__(self, name, kind):
        self.name = name
        self.codec = _codec(kind)
        self.defaults = [(name, self.codec.default)]

    def save(self, message, out, numpy):
        self.codec.write(getattr(message, self.name), out, numpy)

    def load(self, message, data, offset, numpy):
        value, offset = self.codec.read(data, offset, numpy)
        setattr(message, self.name, value)
        return offset


class _Record(object):
    """A message."""

    def __init__(self, cls):
        self.default = cls
        self.steps = []
        # A user's subclass may have __slots__ of its own.
        generated = next(base for base in cls.__mro__ if "_slot_types" in vars(base))
        described = zip(generated.__slots__, generated._slot_types)
        for numeric, fields in itertools.groupby(described, lambda each: each[1] in _CODES):
            self.steps += [_Run(list(fields))] if numeric else [_Field(*each) for each in fields]
        self.defaults = [each for step in self.steps for each in step.defaults]

    def write(self, value, out, numpy):
        for step in self.steps:
            step.save(value, out, numpy)

    def read(self, data, offset, numpy, message=None):
        if message is None:
            # Every field is about to be set, so the constructor's defaults would be wasted.
            message = object.__new__(self.default)
        for step in self.steps:
            offset = step.load(message, data, offset, numpy)
        return message, offset


_records = {}


def _record(cls):
    if cls not in _records:
        _records[cls] = _Record(cls)
    return _records[cls]


def _codec(kind):
    if kind.endswith("]"):
        item, digits = kind[:-1].split("[")
        length = int(digits) if digits else None
        if item in ("uint8", "char"):
            return _Bytes(length)
        return _Numbers(item, length) if item in _CODES else _List(_codec(item), length)
    if kind == "string":
        return _Text()
    if kind == "time":
        return _Moment(genpy.Time, "<II")
    if kind == "duration":
        return _Moment(genpy.Duration, "<ii")
    return _record(_message_class(kind))


def _message_class(kind):
    package, name = kind.split("/")
    try:
        return getattr(importlib.import_module("%s.msg._%s" % (package, name)), name)
    except ImportError:
        if kind == Header._type:
            return Header
        raise


class Message(genpy.Message):
    __slots__ = []

    def __init__(self, *args, **kwds):
        """Takes every field in order, or any of them by name. One that is left out or None gets its default."""
        given = args or kwds
        if given:
            genpy.Message.__init__(self, *args, **kwds)
        for name, default in _record(type(self)).defaults:
            if not given or getattr(self, name) is None:
                setattr(self, name, default())

    def _get_types(self):
        return self._slot_types

    def serialize(self, buff):
        Message.serialize_numpy(self, buff, None)

    def deserialize(self, str):
        return Message.deserialize_numpy(self, str, None)

    def serialize_numpy(self, buff, numpy):
        try:
            _record(type(self)).write(self, buff.write, numpy)
        except (struct.error, AttributeError, OverflowError, TypeError, ValueError) as error:
            # This names the field at fault where it can, and always raises SerializationError.
            self._check_types(error)

    def deserialize_numpy(self, str, numpy):
        try:
            return _record(type(self)).read(str, 0, numpy, self)[0]
        except struct.error as error:
            raise genpy.DeserializationError("cannot read a %s: %s" % (self._type, error))


class Header(Message):
    """Used only where std_msgs cannot be imported."""

    _type = "std_msgs/Header"
    _md5sum = "2176decaecbce78abc3b96ef049fabed"
    _has_header = False
    _full_text = "uint32 seq\ntime stamp\nstring frame_id\n"
    __slots__ = ["seq", "stamp", "frame_id"]
    _slot_types = ["uint32", "time", "string"]
