/** A click handler that follows a link within the page. With a modifier the browser does, such as in a new tab. */
export const followHere =
  (follow: () => void) =>
  (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    follow();
  };
