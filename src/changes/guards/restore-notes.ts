export const MAY_BE_OVER =
  "hidbot's database was restored from a backup. This change may since have been stopped, or carried out.";

export const HELD_AFTER_RESTORE = `${MAY_BE_OVER} Nothing will be sent unless someone presses Confirm again.`;
