float32 voltage      # volts
float32 temperature  # degrees Celsius
