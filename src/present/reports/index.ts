import { csv } from './csv';
import { junit } from './junit';
import { markdown } from './markdown';
import type { ReportFormat } from './report';

export const REPORT_FORMATS: readonly ReportFormat[] = [markdown, csv, junit];

/** Picks the report format by the extension of the output file. */
export function reportFormatFor(fileName: string): ReportFormat | undefined {
  return REPORT_FORMATS.find(({ extension }) => fileName.toLowerCase().endsWith(`.${extension}`));
}
