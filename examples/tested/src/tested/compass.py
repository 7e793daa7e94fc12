def point(degrees):
    """The nearest of the four points of the compass."""
    return "NESW"[int((degrees + 45) % 360 // 90)]
