"""A module of markers for each lesson. Importing one registers its exercises."""

from fairnb.exercises.markers import (  # noqa: F401
    lesson1,
    lesson2,
    lesson3,
    lesson3b,
    lesson4,
    lesson4b,
    lesson5a,
    lesson5b,
    lesson6,
    lesson7,
    lesson8,
    lesson9,
)
