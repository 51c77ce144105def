// Reads {sources: {file name: JavaScript}, files: [[path, class, parameters]]} on standard input, and writes the
// values of each file, or null where its parser throws, in the form that javascript.py gives Python's.
const fs = require("fs");
const KaitaiStream = require("kaitai-struct/KaitaiStream");
const { sources, files } = JSON.parse(fs.readFileSync(0, "utf8"));
const modules = {};

function load(name) {
  if (!name.startsWith("./")) return require(name);
  if (!modules[name]) {
    const module = { exports: {} };
    modules[name] = module;
    new Function("module", "exports", "require", sources[`${name.slice(2)}.js`])(module, module.exports, load);
  }
  return modules[name].exports;
}

function plain(value) {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value !== "object") return value;
  const instances = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(value)));
  const names = [...Object.keys(value), ...instances.filter(([, { get }]) => get).map(([name]) => name)];
  const present = names.filter((name) => !name.startsWith("_") && value[name] !== undefined);
  return Object.fromEntries(present.map((name) => [name.toLowerCase(), plain(value[name])]));
}

function decode([path, name, parameters]) {
  const Parser = load(`./${name}`)[name];
  const stream = new KaitaiStream(new Uint8Array(fs.readFileSync(path)).buffer);
  try {
    return plain(new Parser(stream, undefined, undefined, ...parameters));
  } catch {
    return null;
  }
}

process.stdout.write(JSON.stringify(files.map(decode)));
