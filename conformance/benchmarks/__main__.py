import pkgutil
from importlib import import_module

import benchmarks
from benchmarks.measuring import run_cases

if __name__ == "__main__":
    names = (module.name for module in pkgutil.iter_modules(benchmarks.__path__) if module.name != "__main__")
    run_cases([case for name in names for case in getattr(import_module(f"benchmarks.{name}"), "CASES", ())])
