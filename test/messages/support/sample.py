"""TYPE...: fills each message with seeded random values, and prints all that can be observed of it as JSON."""
import importlib
import io
import json
import pickle
import random
import re
import struct
import sys

import genpy
import numpy
from rospy.numpy_msg import numpy_msg

# genpy's classes still use this name, which numpy has dropped.
numpy.bool = bool
rng = random.Random(7)


def class_of(kind):
    package, name = kind.split("/")
    return getattr(importlib.import_module(package + ".msg"), name)


def sample(kind):
    array = re.fullmatch(r"(.*)\[(\d*)\]", kind)
    if array:
        items = [sample(array[1]) for _ in range(int(array[2] or rng.randrange(3)))]
        return bytes(items) if array[1] in ("uint8", "char") and rng.random() < 0.5 else items
    integer = re.fullmatch(r"(u?)int(\d+)", {"byte": "int8", "char": "uint8"}.get(kind, kind))
    if integer:
        least = 0 if integer[1] else -(2 ** (int(integer[2]) - 1))
        most = least + 2 ** int(integer[2]) - 1
        return rng.choice([least, most, rng.randint(least, most)])
    if kind.startswith("float"):
        return struct.unpack("f", struct.pack("f", rng.uniform(-1e6, 1e6)))[0]
    if kind == "bool":
        return rng.random() < 0.5
    if kind == "string":
        return "".join(rng.choice("ab é☃") for _ in range(rng.randrange(5)))
    if kind == "time":
        return genpy.Time(rng.randrange(2**32), rng.randrange(10**9))
    if kind == "duration":
        return genpy.Duration(rng.randrange(-(2**30), 2**30), rng.randrange(10**9))
    cls = class_of(kind)
    return cls(**{name: sample(each) for name, each in zip(cls.__slots__, cls._slot_types)})


def shape(value):
    """The value with the Python type of each of its parts."""
    if isinstance(value, genpy.Message):
        return {name: shape(getattr(value, name)) for name in value.__slots__}
    if isinstance(value, numpy.ndarray):
        return [str(value.dtype), repr(value.tolist())]
    if isinstance(value, (list, tuple)):
        return [type(value).__name__, [shape(each) for each in value]]
    return repr(value)


def with_bool_arrays(value):
    """With numpy, genpy reads bool[] as a list and can write it only from an array."""
    for message in value if isinstance(value, list) else [value]:
        for name, kind in zip(message.__slots__, message._slot_types):
            if kind.startswith("bool["):
                setattr(message, name, numpy.array(getattr(message, name), bool))
            elif "/" in kind:
                with_bool_arrays(getattr(message, name))
    return value


def encode(message):
    buffer = io.BytesIO()
    message.serialize(buffer)
    return buffer.getvalue()


def observe(kind):
    cls = class_of(kind)
    data = encode(sample(kind))
    read = cls().deserialize(data)
    assert encode(read) == data and pickle.loads(pickle.dumps(read)) == read, kind
    assert encode(with_bool_arrays(numpy_msg(cls)().deserialize(data))) == data, kind
    names = ["_type", "_md5sum", "_full_text", "_has_header", "__slots__", "_slot_types"]
    return {
        "attributes": {name: repr(getattr(cls, name)) for name in dir(cls) if name in names or name.isupper()},
        "default": [shape(cls()), encode(cls()).hex()],
        "hex": data.hex(),
        "read": shape(read),
        "numpy": shape(numpy_msg(cls)().deserialize(data)),
        "text": str(read),
    }


print(json.dumps([observe(kind) for kind in sys.argv[1:]]))
