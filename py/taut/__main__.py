from taut.cli import run

run()
