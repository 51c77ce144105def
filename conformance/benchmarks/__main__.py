from benchmarks import binary, fuzzing, tables
from benchmarks.measuring import run_cases

if __name__ == "__main__":
    run_cases([*binary.CASES, *fuzzing.CASES, *tables.CASES], tables.ON_REQUEST)
