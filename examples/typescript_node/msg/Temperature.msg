Header header
float64 celsius
