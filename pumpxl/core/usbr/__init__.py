"""Large units by USBR Engineering Monograph 40."""
