"""The audit of a lab's results sheet: `reading` makes records, `checks` judge them, `output` reports."""
