"""What passes between users and services: requests, results, jobs and errors."""
