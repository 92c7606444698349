import { nearest } from '../support/nearest';

const ARIA_ROLES =
  `alert alertdialog application article banner blockquote button caption cell checkbox
  code columnheader combobox complementary contentinfo definition deletion dialog directory document
  emphasis feed figure form generic grid gridcell group heading image img insertion link list listbox
  listitem log main mark marquee math menu menubar menuitem menuitemcheckbox menuitemradio meter
  navigation none note option paragraph presentation progressbar radio radiogroup region row rowgroup
  rowheader scrollbar search searchbox separator slider spinbutton status strong subscript superscript
  switch tab table tablist tabpanel term textbox time timer toolbar tooltip tree treegrid
  treeitem`.split(/\s+/);

/** A misspelt role would match nothing, and so make `isHidden` pass. */
export function checkRole(role: string): void {
  if (ARIA_ROLES.includes(role) || /^(doc|graphics)-/.test(role)) return;
  const guess = nearest(role, ARIA_ROLES);
  const advice = guess
    ? `Did you mean "${guess}"?`
    : 'Common ones are button, link, textbox, checkbox and heading.';
  throw new Error(`"${role}" is not an ARIA role. ${advice}`);
}
