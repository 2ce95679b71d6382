"""Document alignment: finds the texts of the two languages that say the same thing."""
