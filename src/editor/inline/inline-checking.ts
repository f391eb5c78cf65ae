import * as vscode from 'vscode';
import type { ChecksumFileOutcome } from '../../verify';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { baseName, fileOfTab, isSameUri, onWindowFocus, watchFiles } from '../documents';
import { isWorthParsing } from '../embedded/screening';
import type { FileSystemContexts } from '../engines/file-system-context';
import { inBackground } from '../messages';
import { onSettingChange, setting } from '../settings';
import { Timer } from '../timer';
import type { TrustedKeys } from '../trusted-keys';
import { Decorations, linesInView } from './decorations';
import { diagnosticsFor } from './diagnostics';
import { DocumentCheck } from './document-check';
import { LANGUAGE } from './language';
import { LensUpdates } from './lens-updates';
import { lensesFor } from './lenses';
import { hoverAt, linksIn, quickFixesAt } from './providers';

/**
 * A file in one of these languages is checked if its name suggests a checksum file and it turns out to contain entries.
 */
const PLAIN_LANGUAGES = ['plaintext', 'csv', 'log'];

/** Creates a `DocumentCheck` for each visible checksum file, and displays the results. */
export class InlineChecking implements vscode.Disposable {
  private readonly checks = new Map<vscode.TextDocument, DocumentCheck>();
  private readonly published = new WeakMap<DocumentCheck, ChecksumFileOutcome | undefined>();
  private readonly lensesChanged = new vscode.EventEmitter<void>();
  private readonly lensUpdates = new LensUpdates(() => {
    this.lensesChanged.fire();
  });
  private readonly redraw = new Timer(() => {
    this.draw();
  });
  private readonly checkVisibleForChanges = new Timer(() => {
    for (const editor of vscode.window.visibleTextEditors) {
      const check = this.checks.get(editor.document);
      if (check) inBackground(check.compare(linesInView(editor, 0)));
    }
  });
  /** Looks for new documents to check after typing, which may have added the first hash to a page. */
  private readonly afterTyping = new Timer(() => {
    this.syncChecks();
  });
  private readonly subscriptions: vscode.Disposable[];
  private lensTitles = '';
  private shown: { decorations: Decorations; diagnostics: vscode.DiagnosticCollection } | undefined;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly fileSystems: FileSystemContexts,
    private readonly keys: TrustedKeys,
  ) {
    const follow = (): void => {
      this.syncChecks();
    };
    this.subscriptions = [
      vscode.window.onDidChangeVisibleTextEditors((editors) => {
        // Check the whole document again, which compares every stamp, because the top line summarizes all the entries.
        for (const { document } of editors) this.checks.get(document)?.refresh();
        this.checkVisibleForChanges.throttle(0);
        this.invalidateLenses();
        follow();
      }),
      vscode.window.tabGroups.onDidChangeTabs(follow),
      // Changing a document's language closes and reopens it.
      vscode.workspace.onDidOpenTextDocument(follow),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.drop(document);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (!this.checks.has(document) && this.fileSystems.isOnFileSystem(document.uri)) this.afterTyping.debounce(600);
      }),
      ...['inline', 'embedded'].map((section) =>
        onSettingChange(section, () => {
          for (const document of this.checks.keys()) this.drop(document);
          follow();
        }),
      ),
      keys.onDidChange(() => {
        this.refresh();
      }),
      this.afterTyping,
      this.redraw,
      this.checkVisibleForChanges,
      this.lensUpdates,
      this.lensesChanged,
    ];
    this.syncChecks();
  }

  checkOf(uri: vscode.Uri): DocumentCheck | undefined {
    return [...this.checks.values()].find(({ document }) => isSameUri(document.uri, uri));
  }

  /**
   * Returns the document's check if its results should be shown. Returns `undefined` for a file that only has the name
   * of a checksum file.
   */
  active(document: vscode.TextDocument): DocumentCheck | undefined {
    const check = this.checks.get(document);
    return document.languageId === LANGUAGE || check?.findings?.list.entries.length ? check : undefined;
  }

  /**
   * Creates or returns the document's check. Unless `isEmbeddedOnly` is set, the document is treated as a checksum file
   * whatever its name is.
   */
  attach(document: vscode.TextDocument, isEmbeddedOnly = false): DocumentCheck {
    this.shown ??= this.registerProviders();
    const check =
      this.checks.get(document) ??
      new DocumentCheck(document, this.fileSystems.of(document.uri), this.keys, () => {
        this.redraw.throttle(40);
      });
    check.isEmbeddedOnly = isEmbeddedOnly;
    this.checks.set(document, check);
    this.invalidateLenses();
    return check;
  }

  /**
   * Checks the open documents again. Call it after a verification, which may have found changes that the cache did not
   * know about.
   */
  refresh(except?: vscode.Uri): void {
    for (const check of this.checks.values()) if (!isSameUri(check.document.uri, except)) check.refresh();
  }

  dispose(): void {
    for (const disposable of [...this.checks.values(), ...this.subscriptions]) disposable.dispose();
  }

  private syncChecks(): void {
    const editors = vscode.window.visibleTextEditors;
    const open = new Set(vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map((tab) => String(fileOfTab(tab)))));
    for (const document of this.checks.keys()) {
      if (!open.has(document.uri.toString()) && !editors.some((editor) => editor.document === document))
        this.drop(document);
    }
    for (const { document } of editors) {
      if (this.checks.has(document) || !this.mayCheck(document)) continue;
      if (isChecksumFile(document)) void this.attach(document).run(false);
      else if (setting('embedded.enabled') && isWorthParsing(this.fileSystems.of(document.uri), document))
        void this.attach(document, true).run(false);
    }
    if (this.checks.size > 0) this.redraw.throttle(0);
  }

  private mayCheck({ uri, isClosed }: vscode.TextDocument): boolean {
    return !isClosed && uri.query === '' && this.fileSystems.isOnFileSystem(uri) && setting('inline.enabled');
  }

  private drop(document: vscode.TextDocument): void {
    const check = this.checks.get(document);
    if (!check) return;
    check.dispose();
    this.checks.delete(document);
    this.shown?.diagnostics.delete(document.uri);
    this.redraw.throttle(0);
  }

  private draw(): void {
    if (!this.shown) return;
    for (const editor of vscode.window.visibleTextEditors)
      this.shown.decorations.draw(editor, this.active(editor.document));
    for (const [document, check] of this.checks) {
      const outcome = this.active(document)?.latest;
      if (outcome === this.published.get(check) || (!outcome && check.findings && this.active(document))) continue;
      this.published.set(check, outcome);
      this.shown.diagnostics.set(document.uri, outcome ? diagnosticsFor(document, outcome.evidence.report) : []);
    }
    if (this.lensesDiffer()) this.lensUpdates.onChange([...this.checks.values()].some(({ progress }) => progress));
  }

  /** Forces the next redraw to update the code lenses, even if they look unchanged. */
  private invalidateLenses(): void {
    this.lensTitles = '';
    this.lensUpdates.stopWaiting();
  }

  private lensesDiffer(): boolean {
    const titles = [...this.checks.values()]
      .flatMap(lensesFor)
      .map(({ command }) => command?.title)
      .join('\n');
    const differ = titles !== this.lensTitles;
    this.lensTitles = titles;
    return differ;
  }

  /**
   * Registers the decorations and providers. This is deferred until a checksum file is opened, which never happens in
   * most windows.
   */
  private registerProviders(): NonNullable<InlineChecking['shown']> {
    const shown = {
      decorations: new Decorations(this.extensionUri),
      diagnostics: vscode.languages.createDiagnosticCollection('hashwright'),
    };
    const using = <T>(document: vscode.TextDocument, provide: (check: DocumentCheck) => T): T | undefined => {
      const check = this.active(document);
      return check && provide(check);
    };
    const anyFile = { pattern: '**' };
    this.subscriptions.push(
      shown.decorations,
      shown.diagnostics,
      vscode.languages.registerCodeLensProvider(anyFile, {
        onDidChangeCodeLenses: this.lensesChanged.event,
        provideCodeLenses: (document) => {
          if (this.checks.has(document)) this.lensUpdates.stopWaiting();
          return using(document, lensesFor);
        },
      }),
      vscode.languages.registerHoverProvider(anyFile, {
        provideHover: (document, position) => using(document, (check) => hoverAt(check, position)),
      }),
      vscode.languages.registerDocumentLinkProvider(anyFile, {
        provideDocumentLinks: (document) => {
          const check = this.checks.get(document);
          return check && linksIn(check);
        },
      }),
      vscode.languages.registerCodeActionsProvider(
        anyFile,
        { provideCodeActions: (document, range) => using(document, (check) => quickFixesAt(check, range)) },
        { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
      ),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.checks.get(document)?.onEdit();
      }),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        for (const check of this.checks.values()) check.onFileEvent(uri, false);
      }),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (!this.checks.has(textEditor.document)) return;
        this.redraw.throttle(15);
        this.checkVisibleForChanges.throttle(100);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (this.checks.has(textEditor.document)) this.redraw.throttle(0);
      }),
      this.fileSystems.onDidChangeStateOrMark(() => {
        this.redraw.throttle(15);
      }),
      watchFiles(undefined, (...event) => {
        for (const check of this.checks.values()) check.onFileEvent(...event);
      }),
      onWindowFocus(() => {
        this.checkVisibleForChanges.throttle(0);
        this.refresh();
      }),
    );
    return shown;
  }
}

function isChecksumFile({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === LANGUAGE || (PLAIN_LANGUAGES.includes(languageId) && isChecksumFileName(baseName(uri)));
}
