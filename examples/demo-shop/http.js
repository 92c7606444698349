// Reads request bodies, and makes replies: { status, headers, body }.
const { text } = require('node:stream/consumers');

class HttpError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

function reply(type, body, status = 200) {
  return { status, headers: { 'content-type': `${type}; charset=utf-8` }, body };
}

function json(value, status) {
  return reply('application/json', JSON.stringify(value), status);
}

function redirect(location) {
  return { status: 303, headers: { location } };
}

async function readForm(request) {
  return Object.fromEntries(new URLSearchParams(await text(request)));
}

async function readJson(request) {
  try {
    return JSON.parse(await text(request));
  } catch {
    throw new HttpError(400, 'The body must be JSON.');
  }
}

module.exports = { HttpError, json, readForm, readJson, redirect, reply };
