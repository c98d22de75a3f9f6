// Unfold's own menu control cannot be reached by keyboard, so ours is a button.
document.querySelector("[data-menu]").addEventListener("click", () => {
  Alpine.$data(document.body).sidebarMobileOpen = true;
});
