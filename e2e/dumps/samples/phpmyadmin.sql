-- phpMyAdmin SQL Dump
-- A script in the forms that phpMyAdmin uses.

SET SQL_MODE = "NO_AUTO_VALUE_ON_ZERO";
START TRANSACTION;
SET time_zone = "+00:00";
/*!40101 SET NAMES utf8mb4 */;

DELIMITER $$
CREATE DEFINER=`root`@`localhost` PROCEDURE `feed` ()   BEGIN SELECT 1; END$$
DELIMITER ;

CREATE TABLE `keeper` (
  `id` int(11) NOT NULL,
  `name` varchar(40) NOT NULL COMMENT 'As on the badge',
  `pen_id` int(10) UNSIGNED DEFAULT NULL,
  `since` timestamp NULL DEFAULT current_timestamp()
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;

INSERT INTO `keeper` (`id`, `name`, `pen_id`, `since`) VALUES
(1, 'Zoë', 1, NULL),
(2, 'O\'Neil', 1, NULL);

CREATE TABLE `odd value` (
  `id` int(11) NOT NULL,
  `body` text DEFAULT NULL,
  `data` blob DEFAULT NULL,
  `price` decimal(10,2) DEFAULT 1.50 CHECK (`price` >= 0),
  `big` bigint(20) DEFAULT NULL,
  `ratio` double DEFAULT NULL,
  `day` date DEFAULT NULL,
  `at` datetime(6) DEFAULT NULL,
  `clock` time(6) DEFAULT NULL,
  `flag` tinyint(1) DEFAULT NULL,
  `mood` enum('calm','it''s odd') DEFAULT NULL,
  `doc` json DEFAULT NULL,
  `twice` int(11) GENERATED ALWAYS AS (`id` * 2) STORED
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4;

INSERT INTO `odd value` (`id`, `body`, `data`, `price`, `big`, `ratio`, `day`, `at`, `clock`, `flag`, `mood`, `doc`) VALUES
(1, 'a	b\r\n\\.\n\\N \'q\' \"d\"; -- 😀 %_', 0x00275c0a0dc8ff, '12345678.91', 9223372036854775807, -0.0015, '0987-06-05', '2024-02-29 23:59:59.123456', '01:02:03.500000', 1, 'it\'s odd', '{\"a\": [1, null, \"\\\\\"]}'),
(2, '', '', '0.00', -9223372036854775808, 0.1, '9999-12-31', '1969-12-31 00:00:00.000000', '00:00:00.000000', 0, 'calm', '[]'),
(3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

CREATE TABLE `pen` (
  `id` int(10) UNSIGNED NOT NULL,
  `keeper_id` int(11) NOT NULL
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4;

INSERT INTO `pen` (`id`, `keeper_id`) VALUES
(1, 2);

-- Stand-in structure for view `staffed`
CREATE TABLE `staffed` (
`name` varchar(40)
,`pen` int(10) unsigned
);

DROP TABLE IF EXISTS `staffed`;

CREATE ALGORITHM=UNDEFINED DEFINER=CURRENT_USER SQL SECURITY DEFINER VIEW `staffed`  AS SELECT `k`.`name` AS `name`, `p`.`id` AS `pen` FROM (`keeper` `k` join `pen` `p` on(`p`.`keeper_id` = `k`.`id`)) ;

ALTER TABLE `keeper`
  ADD PRIMARY KEY (`id`),
  ADD UNIQUE KEY `name` (`name`),
  ADD KEY `pen_id` (`pen_id`) USING BTREE;

ALTER TABLE `odd value`
  ADD PRIMARY KEY (`id`),
  ADD KEY `by_day` (`day`);

ALTER TABLE `pen`
  ADD PRIMARY KEY (`id`);

ALTER TABLE `keeper`
  MODIFY `id` int(11) NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=4;

ALTER TABLE `pen`
  MODIFY `id` int(10) UNSIGNED NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=2;

ALTER TABLE `keeper`
  ADD CONSTRAINT `keeper_ibfk_1` FOREIGN KEY (`pen_id`) REFERENCES `pen` (`id`) ON DELETE SET NULL;

ALTER TABLE `pen`
  ADD CONSTRAINT `pen_ibfk_1` FOREIGN KEY (`keeper_id`) REFERENCES `keeper` (`id`);
COMMIT;
