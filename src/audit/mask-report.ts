import type { Secrets } from '../engine/secrets';
import { toInlineJson } from '../support/inline-json';

const EMBEDDED_RESULT = /(?<=window\.__LIGHTHOUSE_JSON__ = ).*(?=;<\/script>)/;
/** The report's script looks things up by the values of these fields. */
const REFERENCE = /^(id|group|key|type|valueType|scoreDisplayMode)$/;

/**
 * Masks only the texts of the result that Lighthouse's HTML embeds. A password such as "test" also
 * occurs in the report's script, which masking would break.
 */
export function maskReport(html: string, secrets: Secrets): string {
  if (!EMBEDDED_RESULT.test(html)) return secrets.mask(html);
  const maskText = (key: string, value: unknown): unknown =>
    typeof value === 'string' && !REFERENCE.test(key) ? secrets.mask(value) : value;
  return html.replace(EMBEDDED_RESULT, (json) => toInlineJson(JSON.parse(json), maskText));
}
