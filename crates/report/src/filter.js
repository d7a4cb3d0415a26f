const filter = /** @type {HTMLInputElement} */ (document.getElementById('filter'));
const rows = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll('[data-words]'));
const count = /** @type {HTMLElement} */ (document.getElementById('shown'));
/** @type {HTMLElement} */ (filter.parentElement).hidden = false;
filter.addEventListener('input', () => {
  const words = filter.value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const row of rows) {
    const link = /** @type {HTMLAnchorElement} */ (row.querySelector('a'));
    row.hidden = !words.every(word => row.dataset.words?.includes(word));
    /** @type {HTMLElement} */ (document.querySelector(link.hash)).hidden = row.hidden;
    shown += Number(!row.hidden);
  }
  count.textContent = `${shown} of ${rows.length}`;
});
