/** Every browser that has been used and not closed. Kept apart, so that a run need not load the driver. */
export const openDrivers = new Set<{ closeNow(): Promise<void> }>();
