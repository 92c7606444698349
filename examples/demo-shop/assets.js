// A route for each file in public/.
const { readdirSync, readFileSync } = require('node:fs');
const path = require('node:path');
const { reply } = require('./http');

const FOLDER = path.join(__dirname, 'public');
const TYPES = { '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };

const assetRoutes = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [
    `GET /${name}`,
    () => reply(TYPES[path.extname(name)] ?? 'text/plain', readFileSync(path.join(FOLDER, name))),
  ]),
);

module.exports = { assetRoutes };
