"""Tables, drawings and the HTML report."""
