"""Reading lists, CSV, TSV and BED in one pass, keeping each row's bytes."""
