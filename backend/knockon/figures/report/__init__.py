"""The report: one HTML file that asks for nothing from outside and prints as a PDF."""
