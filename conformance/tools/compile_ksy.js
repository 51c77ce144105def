// Reads {language, specifications: {name: ksy}} on standard input, and writes {file name: source} on standard output.
const compiler = require("kaitai-struct-compiler");
const { language, specifications } = JSON.parse(require("fs").readFileSync(0, "utf8"));
const importer = { importYaml: async (name) => specifications[name] };

async function main() {
  const files = {};
  for (const [name, specification] of Object.entries(specifications)) {
    try {
      Object.assign(files, await compiler.compile(language, specification, importer, false));
    } catch (error) {
      console.error(`${name}.ksy: ${error}`);
      process.exit(1);
    }
  }
  process.stdout.write(JSON.stringify(files));
}

main();
