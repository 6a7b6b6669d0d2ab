// Target
class UserSession { void login() { } }
// Target
class AdminUser { boolean login(String password) { return true; } void ban() { } }
class UserProfile { void rename() { } }
class Terminal { void login() { } }
