"""The little of genpy that message classes need, for a Python that has no ROS. Unused wherever genpy imports."""

__all__ = []


class SerializationError(Exception):
    pass


class DeserializationError(Exception):
    pass


class _Value(object):
    """Every package has its own copy of these classes, so values compare by ROS type and not by class."""

    __slots__ = []

    def _values(self):
        values = [getattr(self, name) for name in self.__slots__]
        return [list(value) if isinstance(value, tuple) else value for value in values]

    def __eq__(self, other):
        return getattr(other, "_type", None) == self._type and self._values() == other._values()

    def __ne__(self, other):
        return not self == other

    def __repr__(self):
        return "%s(%s)" % (type(self).__name__, ", ".join("%s=%r" % each for each in zip(self.__slots__, self._values())))


class _Moment(_Value):
    __slots__ = ["secs", "nsecs"]

    def __init__(self, secs=0, nsecs=0):
        self.secs, self.nsecs = divmod(int(round(secs * 10**9)) + nsecs, 10**9)

    def to_sec(self):
        return self.secs + self.nsecs / 1e9

    def to_nsec(self):
        return self.secs * 10**9 + self.nsecs


class Time(_Moment):
    _type = "time"


class Duration(_Moment):
    _type = "duration"


class Message(_Value):
    __slots__ = []

    def __init__(self, *args, **kwds):
        if args and (kwds or len(args) != len(self.__slots__)):
            raise TypeError("give all of %s in order, or any of them by name" % self.__slots__)
        values = dict(zip(self.__slots__, args)) or kwds
        for name in values:
            if name not in self.__slots__:
                raise AttributeError("%s has no field %s" % (self._type, name))
        for name in self.__slots__:
            setattr(self, name, values.get(name))

    def _check_types(self, error=None):
        if error is not None:
            raise SerializationError("cannot write a %s: %s" % (self._type, error))
