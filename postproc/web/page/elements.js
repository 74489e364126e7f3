// Users' text reaches the page only through these, as text.
/* exported byId, fieldById, make, offer */
'use strict';

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
function fieldById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Points a link at new contents, or hides it.
 * @param {string} id
 * @param {Blob | null} contents
 * @param {string} [name]
 */
function offer(id, contents, name = '') {
  const link = /** @type {HTMLAnchorElement} */ (byId(id));
  URL.revokeObjectURL(link.href);
  link.hidden = !contents;
  link.download = name;
  if (contents) link.href = URL.createObjectURL(contents);
  else link.removeAttribute('href');
}
