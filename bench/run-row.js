// Measures one row in this process, and writes its lines as JSON to descriptor 3.
import { writeFileSync } from "node:fs";

const [file, name] = process.argv.slice(2);
const row = await import(`./rows/${file}`);
writeFileSync(3, JSON.stringify((await row[name]()) ?? []));
// Open connections would keep the process alive.
process.exit();
