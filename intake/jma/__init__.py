"""The 防災情報XML of the Japan Meteorological Agency, from a file or from its feeds."""
