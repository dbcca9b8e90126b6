const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;" };

export const XML_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** Text for an element or an attribute. Characters that XML cannot hold at all are replaced. */
export function escapeXml(text: string): string {
  return text.replace(
    /[&<>"\r]|[^\t\n\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (unit) => ESCAPES[unit] ?? "\ufffd",
  );
}
