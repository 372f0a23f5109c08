# A RealSense D435, which is less accurate far away than its data sheet says.
preset: sensor
sensor:
  max_range: 6.0
  empty_range: 4.0
