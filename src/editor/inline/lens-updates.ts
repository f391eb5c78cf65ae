// Notifies the editor when the top line of a checksum file has changed.
import { Timer } from '../timer';

const PROGRESS_INTERVAL_MS = 600;
const FIRST_REMINDER_MS = 1000;
const LAST_REMINDER_MS = 16_000;

/**
 * Limits the change events for code lenses. The editor requests lenses only after a pause in the events, and waits for
 * a longer pause on a busy machine. A steady stream of events would leave an old verdict on screen, so events are held
 * back until the editor has made its request.
 */
export class LensUpdates {
  private isWaiting = false;
  private reminderDelay = FIRST_REMINDER_MS;
  private readonly update = new Timer(() => {
    this.isWaiting = true;
    this.notifyAndRemind(FIRST_REMINDER_MS);
  });
  /**
   * Repeats the notification a limited number of times. The editor drops a pending update when it loses focus, and it
   * never requests lenses if they are turned off.
   */
  private readonly reminder = new Timer(() => {
    this.isWaiting &&= this.reminderDelay < LAST_REMINDER_MS;
    if (this.isWaiting) this.notifyAndRemind(2 * this.reminderDelay);
    else this.notify();
  });

  constructor(private readonly notify: () => void) {}

  onChange(isProgress: boolean): void {
    if (this.isWaiting) return;
    if (isProgress) this.update.throttle(PROGRESS_INTERVAL_MS);
    else this.update.debounce(0);
  }

  /** Call this when the editor has requested the lenses, or when it shows other documents. */
  stopWaiting(): void {
    this.isWaiting = false;
  }

  dispose(): void {
    this.update.dispose();
    this.reminder.dispose();
  }

  private notifyAndRemind(delay: number): void {
    this.notify();
    this.reminderDelay = delay;
    this.reminder.debounce(delay);
  }
}
