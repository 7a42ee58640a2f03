// Runs the Khronos validator on each file named. An error or a warning fails.
import { readFile } from "node:fs/promises";
import process from "node:process";
import validator from "gltf-validator";

for (const path of process.argv.slice(2)) {
  const { issues, info } = await validator.validateBytes(new Uint8Array(await readFile(path)));
  const valid = issues.numErrors + issues.numWarnings === 0 && info.totalTriangleCount > 0;
  process.stdout.write(`${path}: ${valid ? "valid" : JSON.stringify(issues.messages, null, 2)}\n`);
  if (!valid) process.exitCode = 1;
}
