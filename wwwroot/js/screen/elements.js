/**
 * Returns an element that the subject screen's page is known to have.
 * @param {string} id
 */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}
