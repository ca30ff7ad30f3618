"""Compares mlv with exact arithmetic on seeded tiny models. It shares no code with mlv.

`kinds` and `logic` draw the models, `text` writes them in the language, `oracle` solves them in fractions with `milp`,
and `comparison` judges mlv's results.
"""
