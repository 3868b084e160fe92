"""The forms in which a reader is shown terms, factors and conditions. No verdict rests on them."""
