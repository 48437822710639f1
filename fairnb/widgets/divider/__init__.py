"""Lesson 8's widget: a table comes in, is confirmed, and is divided."""
