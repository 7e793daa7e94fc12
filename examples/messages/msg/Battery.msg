uint8 DISCHARGING = 0
uint8 CHARGING = 1

Header header
uint8 state
Cell[] cells
