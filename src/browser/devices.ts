export interface Device {
  viewport: { width: number; height: number };
  deviceScaleFactor: number;
  userAgent: string;
}

const safari = (platform: string): string =>
  `Mozilla/5.0 (${platform} OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) ` +
  'Version/17.5 Mobile/15E148 Safari/604.1';

const android = (model: string, kind: string): string =>
  `Mozilla/5.0 (Linux; Android 14; ${model}) AppleWebKit/537.36 (KHTML, like Gecko) ` +
  `Chrome/140.0.0.0 ${kind}/537.36`;

function device(
  width: number,
  height: number,
  deviceScaleFactor: number,
  userAgent: string,
): Device {
  return { viewport: { width, height }, deviceScaleFactor, userAgent };
}

/** Sizes are the whole screen's, in CSS pixels. The engine is Chrome's on all of them. */
export const DEVICES = {
  'iPhone SE': device(375, 667, 2, safari('iPhone; CPU iPhone')),
  'iPhone 13': device(390, 844, 3, safari('iPhone; CPU iPhone')),
  'iPhone 14': device(390, 844, 3, safari('iPhone; CPU iPhone')),
  'iPhone 15': device(393, 852, 3, safari('iPhone; CPU iPhone')),
  'Pixel 7': device(412, 915, 2.625, android('Pixel 7', 'Mobile Safari')),
  'Galaxy S24': device(360, 780, 3, android('SM-S921B', 'Mobile Safari')),
  'iPad Mini': device(768, 1024, 2, safari('iPad; CPU')),
  'iPad Pro 11': device(834, 1194, 2, safari('iPad; CPU')),
  'Galaxy Tab S9': device(800, 1280, 2, android('SM-X710', 'Safari')),
};

export type DeviceName = keyof typeof DEVICES;
